// Tells the page's script of key presses, and of clicks outside widgets: a map's marks, a table's cells.
// Streamlit keeps only a widget's last value, so each value lists the latest signals, so that rapid ones are not lost.
const MAX_KEPT = 200;
// In these elements every key is left alone, since the visitor types there.
const TAKES_TEXT = `input:not([type="range"], [type="checkbox"], [type="radio"], [type="file"]), textarea, select,
  [contenteditable], [role="listbox"], [data-testid="stDataFrame"]`;
// In these only the keys that move a slider or a selection are left alone.
const TAKES_ARROWS = 'input, [role="slider"]';
const MOVING_KEY = /^(Arrow|Page)/;

function belongsToWidget(event) {
  if (document.querySelector('[data-testid="stDialog"]')) return true; // The page behind a dialog stays as it is.
  const target = event.composedPath()[0];
  if (target.closest?.(TAKES_TEXT)) return true;
  return MOVING_KEY.test(event.key) && Boolean(target.closest?.(TAKES_ARROWS));
}

// A letter is known by its lower case, so that Caps Lock makes no difference.
function kindOf(event) {
  if (event.key?.length === 1) return event.key.toLowerCase();
  return event.key;
}

function start() {
  const log = [];
  const signals = { listener: null, send, onKey };
  // Streamlit remounts the component on each run. The window's listeners stay, so no key press between runs is lost.
  const isWanted = (kind) => signals.listener.element.isConnected && signals.listener.kinds.includes(kind);

  function send(kind, value) {
    if (!isWanted(kind)) return;
    const serial = Math.max(Date.now(), (log.at(-1)?.[0] ?? 0) + 1);
    log.push([serial, kind, String(value)]);
    log.splice(0, log.length - MAX_KEPT);
    signals.listener.setStateValue("log", [...log]);
  }

  function onKey(event) {
    const isPlain = !(event.altKey || event.ctrlKey || event.metaKey || event.shiftKey);
    const kind = kindOf(event);
    if (!isPlain || !isWanted(kind) || belongsToWidget(event)) return;
    event.preventDefault();
    event.stopImmediatePropagation();
    send(kind, "");
  }

  window.addEventListener("keydown", onKey, true);
  window.addEventListener("click", (event) => {
    const cell = event.target.closest?.("[data-cell]");
    if (cell) send("cell", cell.dataset.cell);
  });
  return signals;
}

export default function ({ data, parentElement, setStateValue }) {
  window.hytaskerSignals ??= start();
  window.hytaskerSignals.listener = { kinds: data.kinds, element: parentElement, setStateValue };
}
