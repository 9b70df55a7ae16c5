// Keeps the ticks when the page is closed, where the browser allows that, and lists them to send back.
const boxes = [...document.querySelectorAll("input")], line = document.getElementById("done");
const key = `${document.body.dataset.key} ${boxes.map((box) => box.value)}`;
const ticked = () => boxes.filter((box) => box.checked).map((box) => box.value).join(" ");
function show() {
  line.hidden = !ticked();
  line.textContent = `Done: ${ticked()}`;
}
try {
  const kept = (localStorage.getItem(key) ?? "").split(" ");
  for (const box of boxes) box.checked = kept.includes(box.value);
} catch {}
show();
addEventListener("change", () => {
  show();
  try { localStorage.setItem(key, ticked()); } catch {}
});
