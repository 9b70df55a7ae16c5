// Opens the file dialog of a role's upload box when a Replace button in that role's row is pressed.
// A browser opens such a dialog only within the click itself, so the server cannot do it.
const ROLES = ["calls", "towers", "streets"];

function openDialog(event) {
  for (const role of ROLES) {
    if (event.target.closest(`[class*="st-key-replace-${role}-"] button`)) {
      document.querySelector(`.st-key-role-${role} input[type="file"]`)?.click();
    }
  }
}

export default function () {
  document.addEventListener("click", openDialog);
  return () => document.removeEventListener("click", openDialog);
}
