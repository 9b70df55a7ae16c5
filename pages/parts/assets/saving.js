// Makes a save menu's files agree with the screen.
// A click on a download does not run the page, so the server may lack the title just typed, and it never hears of
// zooming. So the click is held back, the server is told each map's window, and on its answer the click is repeated.
const MENU_CLASS = "st-key-save-menu-";
const FILES_CLASS = "st-key-save-files-";
const DOWNLOADS = '[data-testid="stDownloadButton"] button';
const TITLE_BOX = '[class*="st-key-save-title-"] textarea';
const MAP_FRAMES = 'iframe[title*="folium"]';
const REOPENING_MS = 300;

const menuOf = (kind) => document.querySelector(`.${MENU_CLASS}${kind}`);
const filesOf = (kind) => document.querySelector(`.${FILES_CLASS}${kind}`);
const openerOf = (kind) => menuOf(kind)?.querySelector('[data-testid="stPopoverButton"]');

function gapBetween(first, second) {
  const a = first.getBoundingClientRect();
  const b = second.getBoundingClientRect();
  const across = Math.max(a.left - b.right, b.left - a.right, 0);
  const down = Math.max(a.top - b.bottom, b.top - a.bottom, 0);
  return Math.hypot(across, down);
}

// The Leaflet container that stands nearest to a menu, once it has loaded.
function mapNearest(menu) {
  const frames = [...document.querySelectorAll(MAP_FRAMES)].filter((frame) => frame.clientWidth);
  frames.sort((first, second) => gapBetween(menu, first) - gapBetween(menu, second));
  return frames[0]?.contentDocument?.querySelector(".leaflet-container");
}

function start() {
  const menus = new Map(); // By the kind of picture that each saves.
  const windows = {}; // By kind too. Those of other pages are kept, for the deck.
  let serial = 0;
  let held = []; // The clicks that wait for the server's answer.
  let isRepeating = false;

  function noteWindows() {
    for (const [kind, { hasMaps }] of menus) {
      const menu = menuOf(kind);
      if (!hasMaps || !menu) continue;
      const map = mapNearest(menu);
      if (map?.hytaskerWindow) windows[kind] = map.hytaskerWindow();
    }
  }

  function tellServer(kind) {
    noteWindows();
    serial = Math.max(Date.now(), serial + 1);
    menus.get(kind).setStateValue("report", { serial, windows: { ...windows } });
  }

  function hold(kind, button) {
    const index = [...filesOf(kind).querySelectorAll(DOWNLOADS)].indexOf(button);
    if (held.some((click) => click.kind === kind && click.index === index)) return; // A double click.
    if (document.activeElement.matches(TITLE_BOX)) document.activeElement.blur(); // A box sends its text on leaving.
    button.ariaBusy = "true";
    tellServer(kind);
    held.push({ kind, index, serial, page: location.pathname });
  }

  function repeat({ kind, index }) {
    const button = filesOf(kind)?.querySelectorAll(DOWNLOADS)[index];
    if (!button) return;
    button.ariaBusy = null;
    isRepeating = true;
    button.click();
    isRepeating = false;
  }

  // A closed menu has no buttons, so it is opened again for a click that it still owes.
  function release(click) {
    if (click.page !== location.pathname) return;
    if (filesOf(click.kind)) return repeat(click);
    isRepeating = true;
    openerOf(click.kind)?.click();
    isRepeating = false;
    setTimeout(repeat, REOPENING_MS, click);
  }

  function onClick(event) {
    if (isRepeating) return;
    const button = event.target.closest?.("button");
    if (!button) return;
    for (const kind of menus.keys()) {
      if (button.matches(DOWNLOADS) && filesOf(kind)?.contains(button)) {
        event.stopPropagation();
        hold(kind, button);
      } else if (button === openerOf(kind) && !filesOf(kind)) {
        tellServer(kind); // The menu lists the deck's pictures, of which some were drawn after it.
      }
    }
  }

  // A title is one line, so Enter ends it. Escape closes the menu, which would lose what was typed.
  function onKey(event) {
    if (!event.target.matches?.(TITLE_BOX) || event.isComposing) return;
    if (event.key === "Enter") event.preventDefault();
    if (event.key === "Enter" || event.key === "Escape") {
      event.target.blur();
      event.target.focus();
    }
  }

  function update(kind, menu, answeredSerial) {
    menus.set(kind, menu);
    const isAnswered = (click) => click.kind === kind && click.serial <= answeredSerial;
    for (const click of held.filter(isAnswered)) setTimeout(release, 0, click);
    held = held.filter((click) => !isAnswered(click));
  }

  window.addEventListener("hytasker:moved", noteWindows);
  window.addEventListener("click", onClick, true);
  window.addEventListener("keydown", onKey, true);
  return { update };
}

export default function ({ data, setStateValue }) {
  window.hytaskerSaving ??= start();
  window.hytaskerSaving.update(data.kind, { hasMaps: data.hasMaps, setStateValue }, data.answered);
}
