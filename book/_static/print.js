// A page is printed in the light theme, since paper is white, and with its long tables unfolded.
(() => {
  const root = document.documentElement;
  let theme, folded;
  addEventListener("beforeprint", () => {
    theme = root.dataset.theme;
    root.dataset.theme = "light";
    folded = document.querySelectorAll("details.long-table:not([open])");
    folded.forEach((table) => (table.open = true));
  });
  addEventListener("afterprint", () => {
    root.dataset.theme = theme;
    folded.forEach((table) => (table.open = false));
  });
})();
