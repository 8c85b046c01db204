// Sorts a table of codes by a column. The address holds the order: #sort=d, or #sort=-d for downward.
"use strict";

{
  const table = document.querySelector("table.sortable"), body = table.tBodies[0];
  const heads = [...table.tHead.rows[0].cells], rows = [...body.rows];
  const { compare } = new Intl.Collator("en", { numeric: true });
  let current = "";

  const sort = (order) => {
    const downward = order.startsWith("-"), column = heads.findIndex((head) => head.dataset.key === order.slice(downward));
    if (column < 0) return;
    current = order;
    const keyed = rows.map((row) => ({ row, key: row.cells[column].textContent.replace(/[—†‡]/g, "").trim() }));
    // Empty cells go last in either direction.
    keyed.sort((a, b) => !a.key - !b.key || (downward ? compare(b.key, a.key) : compare(a.key, b.key)));
    body.replaceChildren();  // taking rows out one by one is slow in a long table
    body.append(...keyed.map(({ row }) => row));
    for (const head of heads) head.removeAttribute("aria-sort");
    heads[column].setAttribute("aria-sort", downward ? "descending" : "ascending");
  };

  for (const head of heads) {
    const button = document.createElement("button"), { key } = head.dataset;
    button.append(...head.childNodes);
    button.addEventListener("click", () => {
      sort(current === key ? `-${key}` : key);
      history.replaceState(null, "", `#sort=${current}`);
    });
    head.append(button);
  }

  const update = () => {
    const order = new URLSearchParams(location.hash.slice(1)).get("sort");
    if (!order) return;
    sort(order);
    table.parentElement.scrollIntoView();
  };
  addEventListener("hashchange", update);
  update();
}
