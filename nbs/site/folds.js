// Open the fold that a link leads to, or into.
(() => {
  const reveal = () => {
    const target = document.getElementById(decodeURIComponent(location.hash.slice(1)));
    const fold = target?.closest("details") ?? target?.querySelector(":scope > h2 + details");
    if (fold) {
      fold.open = true;
      target.scrollIntoView();
    }
  };
  addEventListener("load", reveal);
  addEventListener("hashchange", reveal);
})();
