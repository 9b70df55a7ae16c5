// Reruns the Dispatch page when another tab has saved or deleted a campaign, or the server has restarted.
const NAME = "hytasker_last_change";

export default function ({ data, setStateValue }) {
  const earlier = window.hytaskerCampaignState;
  window.hytaskerCampaignState = data;
  if (earlier && earlier.session !== data.session) setStateValue("is_resumed", true);
  if (earlier && earlier.saved !== data.saved) {
    try {
      localStorage.setItem(NAME, String(Date.now()));
    } catch {
      // The browser allows no storage, so the server stores no campaigns for it either.
    }
  }
  // Only the other tabs get this event.
  const onStorage = (event) => event.key === NAME && setStateValue("last_change", event.newValue);
  window.addEventListener("storage", onStorage);
  return () => window.removeEventListener("storage", onStorage);
}
