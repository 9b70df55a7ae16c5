// Tells the page's script of key presses, and of clicks outside widgets: a map's marks, a table's cells.
// Streamlit keeps only a widget's last value, so each value lists the latest signals, so that rapid ones are not lost.
const MAX_KEPT = 200;
// Key presses in these elements are left alone, since the arrows move a caret, a slider or a selection.
const TAKES_ARROWS = 'input, textarea, select, [role="slider"], [role="listbox"], [data-testid="stDataFrame"]';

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
    if (!isPlain || !isWanted(event.key) || event.target.closest?.(TAKES_ARROWS)) return;
    event.preventDefault();
    event.stopImmediatePropagation();
    send(event.key, "");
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
