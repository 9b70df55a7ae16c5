"""Dispatch: whom to send where on the day, and who is owed what."""

import streamlit as st

from hytasker_core.planning.day_sheets import day_summary
from hytasker_core.planning.plan_sheets import plan_caption
from pages.parts import day_inputs, day_results, say, visit
from pages.parts.navigation import enter_page, page_file

enter_page()
st.title("Dispatch", anchor=False)
if (day := visit.current().day) is None:
    st.markdown("On the day of a campaign, open its file to see whom to send where.")
    day_inputs.opener()
    st.page_link(page_file("plan"), label="No campaign file yet? Make a plan.", icon=":material/arrow_forward:")
else:
    say.headline(day_summary(day))
    say.caption(plan_caption(day.plan))
    day_inputs.file_actions(day)
    day_inputs.what_is_done(day)
    day_inputs.sending(day)
    day_results.routes(day)
    day_results.settlement(day)
