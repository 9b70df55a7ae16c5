"""Dispatch: whom to send where on the day, and who is owed what."""

import streamlit as st

from hytasker_core.sheets.day import day_summary
from hytasker_core.sheets.made_up import rehearsal_note
from hytasker_core.sheets.plan import plan_caption
from pages.parts import say, streets, visit
from pages.parts.dispatch import controls, results
from pages.parts.navigation import enter_page, page_file

enter_page()
st.title("Dispatch", anchor=False)
if (day := visit.current().day) is None:
    st.markdown("On the day of a campaign, open its file to see whom to send where.")
    controls.opener()
    st.page_link(page_file("plan"), label="No campaign file yet? Make a plan.", icon=":material/arrow_forward:")
else:
    say.headline(day_summary(day))
    say.caption(plan_caption(day.plan))
    if note := rehearsal_note(day.campaign):
        say.note(note)
    streets.doubts(day.campaign.travel)
    controls.file_actions(day)
    controls.what_is_done(day)
    controls.sending(day)
    results.routes(day)
    results.settlement(day)
