// The front page's lookup. The address holds the question: #q=8&n=64&k=32.
"use strict";

{
  const form = document.getElementById("lookup");

  const update = () => {
    const asked = agcat.address();
    if (!asked.q) return agcat.show(async () => []);
    for (const name of ["q", "n", "k", "d"]) form.elements[name].value = asked[name] ?? "";
    agcat.show(async () => {
      if (!/^[0-9]{1,9}$/.test(asked.q)) throw new Error("q must be the size of a field.");
      const q = Number(asked.q), question = agcat.question(asked), { elements } = await agcat.answer(q, question);
      const inGrid = agcat.element("a", { href: `fields/gf${q}.html${agcat.hash(question.given)}` }, "Show it in the grid");
      return [...elements, agcat.element("p", {}, inGrid)];
    });
  };

  form.addEventListener("submit", (event) => {
    event.preventDefault();
    history.pushState(null, "", agcat.hash([...new FormData(form)].filter(([, value]) => value.trim())));
    update();
  });
  addEventListener("hashchange", update);
  update();
}
