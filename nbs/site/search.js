// The site's search. Quarto's box and list stay, and these functions replace its own of the same
// names, which match only a whole phrase and treat every page alike. tools/site_search.py writes
// the index.
(() => {
  const GREEK = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma sigma tau upsilon phi chi psi omega".split(" ");
  const FILLERS = new Set("a an and for from how i in is my of on or the to what with".split(" "));
  const FIELD_WEIGHTS = { title: 10, summary: 6, section: 5, text: 1 };
  const MOST_PAGES = 12;
  const MOST_SECTIONS = 4; // of one page

  // Lower case, with no accents, punctuation or plural endings, and with Greek spelled out.
  const wordsOf = (text = "") =>
    text
      .normalize("NFD")
      .toLowerCase()
      .replace(/[\u0300-\u036f]/g, "")
      .replace(/[α-ω]/g, (letter) => ` ${GREEK[letter.charCodeAt(0) - "α".charCodeAt(0)]} `)
      .split(/[^a-z0-9]+/)
      .filter((word) => word && !FILLERS.has(word))
      .map((word) => word.replace(/(...[^s])s$/, "$1"));

  // A phrase starts a word, and its spaces do not matter: "log rank" finds "logrank", and back.
  // A last word of one or two letters, as in "bootstrap t", must be whole.
  const pattern = (words) => {
    const ending = words.at(-1).length < 3 ? "\\b" : "";
    return new RegExp(`\\b${[...words.join("")].join(" ?")}${ending}`, "g");
  };

  // Repeats count, but less and less. A match that fills a short field counts for more.
  const strength = (record, wanted) => {
    let total = 0;
    for (const [field, weight] of Object.entries(FIELD_WEIGHTS)) {
      const matches = record.words[field].match(wanted);
      if (!matches) continue;
      const share = matches[0].length / record.words[field].length;
      total += weight * (field === "text" ? 1 + Math.log(matches.length) : 1 + share);
    }
    return total;
  };

  const score = (record, query, terms, phrase) => {
    const together = strength(record, phrase);
    const apart = terms.map((term) => strength(record, term));
    if (!together && apart.includes(0)) return 0;
    // A function's own name leads to its entry, unless it is a plain word such as "sample".
    const isName = /[_.]/.test(query) && `.${record.section}`.endsWith(`.${query}`);
    return together + apart.reduce((a, b) => a + b) / terms.length + (isName ? 1000 : 0);
  };

  let index;
  window.readSearchData = () => {
    index ??= fetch(offsetURL("search.json")).then(async (response) => {
      const records = await response.json();
      for (const record of records) {
        const fields = Object.keys(FIELD_WEIGHTS);
        record.words = Object.fromEntries(fields.map((f) => [f, wordsOf(record[f]).join(" ")]));
      }
      return records;
    });
    return index;
  };

  window.fuseSearch = (query, records) => {
    query = query.trim();
    const words = wordsOf(query);
    if (!words.length) return [];
    const terms = words.map((word) => pattern([word]));
    const phrase = pattern(words);
    const found = records
      .map((record) => ({ record, score: score(record, query, terms, phrase) }))
      .filter((hit) => hit.score > 0);
    const weighted = (hit) => hit.score * hit.record.weight;
    found.sort((a, b) => weighted(b) - weighted(a) || b.score - a.score);

    const pages = new Map();
    for (const { record } of found) {
      const page = record.href.split("#")[0];
      pages.set(page, [...(pages.get(page) ?? []), record].slice(0, MOST_SECTIONS));
    }
    return [...pages.values()].slice(0, MOST_PAGES).flatMap((hits) => {
      // Quarto would put a page's top before a section that matches better.
      const kept = hits.filter((record, rank) => rank === 0 || record.section);
      return kept.map((record) => result(record, query));
    });
  };

  const result = ({ title, section, href, text }, query) => {
    const [page, anchor] = href.split("#");
    const shown = [query, ...query.split(" ")].find(
      (part) => part.length > 2 && text.toLowerCase().includes(part.toLowerCase()),
    );
    return {
      title,
      section,
      href: `${page}?q=${encodeURIComponent(query)}${anchor ? `#${anchor}` : ""}`,
      text: shown ? highlightMatch(shown, text) : text.slice(0, 200),
    };
  };

  // Marking the query splits the text that holds it, so wait until KaTeX has read the formulas.
  const markQuery = window.highlight;
  window.highlight = (query, main) => setTimeout(() => markQuery(query, main));
})();
