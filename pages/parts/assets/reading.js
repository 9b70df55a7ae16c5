// Shows a table of first rows, and reports each role that is chosen above a column.
// The server has escaped all of the user's text in it.
const STYLE = `
  .frame {
    max-height: 22rem; overflow: auto; border: 1px solid var(--st-border-color); border-radius: 0.5rem;
    /* A shadow at the right edge says that there are more columns. At the last one, the first layer covers it. */
    background: linear-gradient(var(--st-background-color) 0 0) right / 1.5rem 100% no-repeat local,
      linear-gradient(to left, #8886, transparent) right / 1.5rem 100% no-repeat scroll;
  }
  table { border-collapse: separate; border-spacing: 0; min-width: 100%; font: 0.85rem/1.25 var(--st-font); }
  th, td { padding: 0.2rem 0.4rem; text-align: left; vertical-align: top; white-space: nowrap; }
  bdi { display: block; max-width: 12rem; overflow: hidden; text-overflow: ellipsis; text-align: left; }
  small { display: block; font-size: 0.72rem; opacity: 0.65; }
  thead { position: sticky; top: 0; z-index: 1; background: var(--st-secondary-background-color); }
  thead td { padding: 0.4rem 0.25rem 0; }
  thead bdi { min-width: 100%; width: min-content; max-height: 3.75em; white-space: normal; }
  tbody tr:not(.dropped) > * { border-top: 1px solid var(--st-border-color-light); }
  tbody th { width: 1%; font-weight: normal; opacity: 0.65; }
  select {
    field-sizing: content; min-width: 5rem; max-width: 10.5rem; padding: 0.25rem 0.2rem; cursor: pointer;
    font: inherit; font-weight: 600; color: var(--st-primary-color); background: var(--st-background-color);
    border: 1px solid var(--st-primary-color); border-radius: 0.4rem;
  }
  option { font-weight: normal; color: var(--st-text-color); }
  .unused select { font-weight: normal; color: inherit; border-color: var(--st-border-color); }
  [data-is-read="True"] .unused bdi { opacity: 0.6; }
  .reason, .dropped { background: var(--st-red-background-color); }
  .reason td { padding-bottom: 0; color: var(--st-red-text-color); font-weight: 600; }
  .reason span { position: sticky; left: 0.4rem; }
`;

export default function ({ data, parentElement, setTriggerValue }) {
  let frame = parentElement.querySelector(".frame");
  if (!frame) {
    frame = Object.assign(document.createElement("div"), { className: "frame" });
    parentElement.append(Object.assign(document.createElement("style"), { textContent: STYLE }), frame);
  }
  // An unchanged table is left alone, so that it keeps its scroll and any list that is open.
  if (frame.shownTable !== data) {
    frame.shownTable = data;
    frame.innerHTML = data;
    frame.scrollTo(0, 0); // Columns that have a role come first.
  }
  frame.onchange = ({ target }) => setTriggerValue("role", [target.dataset.column, target.value]);
}
