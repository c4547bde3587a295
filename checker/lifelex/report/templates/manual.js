const search = document.getElementById("search");
const jurisdiction = document.getElementById("jurisdiction");
const articles = [...document.querySelectorAll("article")];
const plain = (text) => text.toLowerCase().replace(/[_§\s]+/g, " ");
const texts = new Map();

// The links to other provisions and the working of examples would match nearly any search.
function textOf(article) {
  if (!texts.has(article)) {
    const copy = article.cloneNode(true);
    copy.querySelectorAll(".users, .example > :not(h4)").forEach((each) => each.remove());
    texts.set(article, plain(copy.textContent));
  }
  return texts.get(article);
}

function filter() {
  const words = plain(search.value).split(" ").filter(Boolean);
  const elsewhere = ({ dataset }) =>
    Boolean(jurisdiction.value && dataset.in && !dataset.in.split(" ").includes(jurisdiction.value));
  document.querySelectorAll(".cites li").forEach((each) => (each.hidden = elsewhere(each)));
  for (const each of articles) {
    each.hidden = elsewhere(each) || !words.every((word) => textOf(each).includes(word));
  }
  document.querySelectorAll("section").forEach((each) => (each.hidden = !each.querySelector("article:not([hidden])")));
  for (const chapter of document.querySelectorAll("nav details")) {
    chapter.querySelectorAll("a").forEach((link) => (link.hidden = targetOf(link).hidden));
    chapter.hidden = !chapter.querySelector("a:not([hidden])");
    chapter.open = words.length > 0;
  }
  const found = articles.filter((each) => !each.hidden).length;
  document.getElementById("count").textContent = words.length ? `${found} found` : "";
}

const targetOf = (link) => document.getElementById(link.getAttribute("href").slice(1));

for (const control of [search, jurisdiction]) {
  control.addEventListener("input", () => {
    filter();
    scrollTo(0, 0);
  });
}

// A link must reach its target, though the search has hidden it.
document.addEventListener("click", (event) => {
  const link = event.target.closest("a");
  for (const control of [search, jurisdiction]) {
    if (link && targetOf(link).closest("[hidden]")) {
      control.value = "";
      filter();
    }
  }
});
