"""The glossary that the app shows: each term's meaning, and the HyTasker paper's term where that differs."""

GLOSSARY = {
    "Task": "A reading to take at a cell tower, such as of noise or air.",
    "Recruit": "Paid a flat reward beforehand, and senses wherever they pass anyway. The paper says opportunistic.",
    "Sent worker": "Goes to tasks late in the day, and is paid by the km. The paper says participatory.",
    "Volunteer": "Somebody on your own roster, who may become a recruit or a sent worker.",
    "γ (gamma)": "The share of workers who can be recruited. The rest can be sent.",
    "μ (mu)": "The share of those who can be sent that say yes.",
    "Scenario, seed": "One random draw of tasks and workers, and the number that repeats it.",
    "Could be luck": "Over many scenarios, the 95% interval of a gap holds zero.",
    "Ceiling": "The most that any method could do, even knowing the day beforehand.",
}
