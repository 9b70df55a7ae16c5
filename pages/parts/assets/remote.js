// Fades a presentation's buttons while they are not in use, so that a screenshot is clean.
// The mouse, a touch, the keyboard's focus and any key that has no job on the slide bring them back.
const FIRST_SHOWING_MS = 6000; // Long enough for a newcomer to read the keys.
const SHOWING_MS = 2500;
const SLIDE_KEYS = ["ArrowLeft", "ArrowRight", "PageUp", "PageDown", " ", "f", "F", "PrintScreen"];
const MODIFIER_KEYS = ["Shift", "Control", "Alt", "Meta"]; // The keys for a screenshot begin with these.
const MAP_FRAMES = 'iframe[title*="folium"]';

const remoteOnPage = () => document.querySelector(".st-key-remote");

function start() {
  let knownRemote = null;
  let timer = null;
  let restsAt = 0;

  function setResting(isResting) {
    document.documentElement.classList.toggle("remote-rests", isResting);
    for (const frame of document.querySelectorAll(MAP_FRAMES)) {
      const zoomButtons = frame.contentDocument?.querySelector(".leaflet-control-zoom");
      if (zoomButtons) zoomButtons.style.visibility = isResting ? "hidden" : "";
    }
  }

  function wake(milliseconds = SHOWING_MS) {
    if (!remoteOnPage()) return;
    setResting(false);
    restsAt = Math.max(restsAt, Date.now() + milliseconds);
    clearTimeout(timer);
    timer = setTimeout(() => setResting(Boolean(remoteOnPage())), restsAt - Date.now());
  }

  function onKey(event) {
    const isShortcut = event.altKey || event.ctrlKey || event.metaKey || MODIFIER_KEYS.includes(event.key);
    if (!isShortcut && !SLIDE_KEYS.includes(event.key)) wake();
  }

  // A control that kept the focus after a click would take the next key, and keep the buttons on show.
  function dropFocus(event) {
    const isByPointer = event.detail > 0;
    if (isByPointer && event.target.closest?.(".st-key-remote, .day-bar")) setTimeout(() => document.activeElement.blur());
  }

  function onPointer() {
    wake();
  }

  // Each map's frame has events of its own. Adding the same listener again does nothing.
  function listenIn(view) {
    for (const type of ["pointermove", "pointerdown"]) view?.addEventListener(type, onPointer, true);
    view?.addEventListener("keyup", onKey, true);
  }

  function update() {
    for (const frame of document.querySelectorAll(MAP_FRAMES)) listenIn(frame.contentWindow);
    if (knownRemote === remoteOnPage()) return;
    knownRemote = remoteOnPage();
    wake(FIRST_SHOWING_MS);
  }

  listenIn(window);
  window.addEventListener("click", dropFocus);
  document.addEventListener("load", (event) => event.target.matches?.(MAP_FRAMES) && listenIn(event.target.contentWindow), true);
  return { update };
}

export default function () {
  window.hytaskerRemote ??= start();
  window.hytaskerRemote.update();
}
