"""What the set-up asks, page by page, in a planner's words."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Topic:
    """A page. `questions` are by the scenario key that each one answers."""

    name: str
    about: str
    questions: dict[str, str]


TOPICS = (
    Topic(
        "Beds and wards",
        "Only the number of beds is needed. Leave blank what you do not know, and we will guess it.",
        {
            "name": "What is the hospital called?",
            "beds.total": "How many overnight beds does it have?",
            "beds.wards": "Which wards can be used for isolation, in the order in which you would open them?",
            "beds.isolation": "How many beds are set up for isolation today?",
            "limits.conversion_days": "How long does it take to make a ward ready?",
        },
    ),
    Topic(
        "Theatres and the list",
        "Count only patients who need an overnight bed. In England that is about 4% of all who wait.",
        {
            "limits.max_electives": "How many of them can theatres take in a week?",
            "waiting_list.patients": "How many are waiting today?",
            "arrivals.elective.expected": "How many join the list in a week?",
            "ordinary_ward.elective_stay_days": "How long do they stay, on average?",
            "arrivals.emergency.expected": "How many other emergencies are admitted in a week?",
            "ordinary_ward.mean_stay_days": "How long do those stay?",
            "ordinary_ward.patients": "How many ordinary beds are occupied today?",
        },
    ),
    Topic(
        "Budget and risk",
        "The plan keeps to the budget, and to your goal for shortages wherever the wards allow.",
        {
            "currency": "Which currency do you use?",
            "goals.subsidy_budget": "How much can go on private hospitals this season?",
            "costs.subsidy.linear": "What does one private referral cost?",
            "goals.shortage_risk": "In what share of weeks can you accept running short of isolation beds?",
            "horizon.periods": "How long is the season?",
        },
    ),
)

DATA_TOPIC = "Your counts"
DATA_TITLE = "Where are your counts?"
DATA_ABOUT = (
    "Choose the spreadsheet with your epidemic admissions or patients in beds, by day or by week. bedcore "
    "can read it again each morning. With no file, finish now and type the counts in as they come."
)
