"use strict";
// Names reach the page only through textContent, so they stay text.
const objects = JSON.parse(document.getElementById("objects").textContent);
const map = document.getElementById("map");
const ring = document.getElementById("ring");
const tip = document.getElementById("tip");

function show(object) {
  tip.hidden = !object;
  ring.setAttribute("visibility", object ? "visible" : "hidden");
  if (!object) return;
  ring.setAttribute("cx", object.x);
  ring.setAttribute("cy", object.y);
  tip.children[0].textContent = object.name;
  tip.children[1].textContent = object.place;
  tip.children[2].textContent = "margin " + object.margin + " to " + object.next;
  tip.children[3].textContent = ["score " + object.score, ...(object.far ?? [])].join("; ");
  const { width, height } = map.viewBox.baseVal;
  tip.style.left = (100 * object.x) / width + "%";
  tip.style.top = (100 * object.y) / height + "%";
  tip.classList.toggle("left", object.x > width / 2);
  tip.classList.toggle("above", object.y > height / 2);
}

function showNearest(event) {
  const at = new DOMPoint(event.clientX, event.clientY).matrixTransform(map.getScreenCTM().inverse());
  let nearest, least = 24;
  for (const object of objects) {
    const distance = Math.hypot(object.x - at.x, object.y - at.y);
    if (distance < least) [nearest, least] = [object, distance];
  }
  show(nearest);
}

function highlight(group) {
  for (const part of document.querySelectorAll("[data-group]")) {
    part.classList.toggle("faded", group !== undefined && part.dataset.group !== group);
  }
}

map.addEventListener("pointermove", showNearest);
map.addEventListener("pointerdown", showNearest);
map.addEventListener("mouseleave", () => show());

for (const row of document.querySelectorAll("[data-select]")) {
  for (const name of ["pointerenter", "focus"]) row.addEventListener(name, () => highlight(row.dataset.select));
  for (const name of ["pointerleave", "blur"]) row.addEventListener(name, () => highlight());
}

document.getElementById("find").addEventListener("input", (event) => {
  const wanted = event.target.value.trim().toLowerCase();
  const matches = wanted ? objects.filter((object) => object.name.toLowerCase().includes(wanted)) : [];
  show(matches.find((object) => object.name.toLowerCase() === wanted) ?? matches[0]);
});
