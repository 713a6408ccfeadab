// Run by check_site.py in each loaded page. Returns its links, its anchors and its faults.
async () => {
  await document.fonts.ready;
  await new Promise((done) => setTimeout(done)); // a search's words are marked after the load
  document.querySelectorAll("details").forEach((fold) => (fold.open = true));

  const faults = [];
  const main = document.querySelector("main") ?? document.body;

  // What a reader sees as prose: not code, and not a rendered formula.
  const copy = main.cloneNode(true);
  copy.querySelectorAll("pre, code, script, style, .math").forEach((node) => node.remove());
  const prose = copy.textContent;

  const frontMatter = prose.match(/\b(title|description|output-file):\s.{0,40}/);
  if (frontMatter) faults.push(`stray front matter: ${frontMatter[0]}`);

  const unread = prose.match(/\\[a-zA-Z]{2,}.{0,30}|\$\$.{0,30}|\$[^\s\d$][^$\n]*\$/);
  if (unread) faults.push(`raw TeX: ${unread[0]}`);

  // KaTeX shows a command that it does not know in red, and carries on.
  const failed = '.katex-error, [mathcolor="#cc0000"]';
  const unrendered = [...document.querySelectorAll(".math")].find(
    (formula) => !formula.querySelector(".katex") || formula.querySelector(failed),
  );
  if (unrendered) faults.push(`raw TeX: ${unrendered.textContent.trim().slice(0, 60)}`);

  const page = document.documentElement;
  if (page.scrollWidth > page.clientWidth) {
    faults.push(`wider than a phone: ${page.scrollWidth} pixels`);
  }

  const overlap = (a, b) =>
    Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1 &&
    Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 1;
  for (const tag of main.querySelectorAll(".katex-html > .tag")) {
    const formula = [...tag.parentElement.querySelectorAll(":scope > .base")];
    const number = tag.getBoundingClientRect();
    if (formula.some((part) => overlap(part.getBoundingClientRect(), number))) {
      faults.push(`a number over its formula: ${tag.textContent}`);
    }
  }

  for (const image of main.querySelectorAll("img")) {
    if (!image.alt.trim()) faults.push(`no alt text: ${image.src.split("/").pop().slice(0, 40)}`);
  }

  const wraps = (code) => getComputedStyle(code).whiteSpace !== "pre";
  if ([...main.querySelectorAll("pre > code")].some(wraps)) faults.push("code that wraps");

  // A word that is drawn in two boxes, one below the other, has been broken across lines.
  const brokenWord = (cell) => {
    const texts = document.createTreeWalker(cell, NodeFilter.SHOW_TEXT);
    for (let text; (text = texts.nextNode()); ) {
      if (text.parentElement.closest(".math")) continue;
      for (const word of text.data.matchAll(/\w{3,}/g)) {
        const range = new Range();
        range.setStart(text, word.index);
        range.setEnd(text, word.index + word[0].length);
        const tops = [...range.getClientRects()].filter((box) => box.width).map((box) => box.top);
        if (new Set(tops).size > 1) return word[0];
      }
    }
  };
  const broken = [...main.querySelectorAll("td, th")].map(brokenWord).find(Boolean);
  if (broken) faults.push(`a broken word in a table: ${broken}`);

  for (const list of document.querySelectorAll(".sidebar-section")) {
    if (list.children.length === 1 && list.querySelector(".sidebar-section")) {
      faults.push("a sidebar section holds only another section");
      break;
    }
  }

  return {
    faults,
    links: [...document.querySelectorAll("a[href]")].map((link) => link.href),
    anchors: [...document.querySelectorAll("[id]")].map((node) => node.id),
  };
};
