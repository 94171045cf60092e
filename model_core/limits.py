"""The largest inputs accepted. Anything beyond is refused before work starts."""

DAYS = 3_660
PHASES = 100
CHANGES = 100
OPTIONS = 5
CAMPAIGNS = 10
"""Of a scenario, and of each of its options."""
MONEY = 1e15
POPULATION = (1, 10**10)
YEARS = (1000, 9000)
NAME_CHARACTERS = 200
NOTE_CHARACTERS = 600
LINK_CHARACTERS = 8_000
LINK_KEYS = 20_000
"""Of the query that a tab sends, which may be longer than a link. The largest scenario has fewer."""
PROBLEMS = 50
"""Named at once; the search for more stops there."""
SCENARIO_FILE_BYTES = 2**20
MAP_POINTS = 401
SAMPLES = 200_000
TABLE_STEPS = 50
DATA_FILE_BYTES = 128 * 2**20
WORKBOOK_UNPACKED_BYTES = 512 * 2**20
OBSERVATIONS = 20_000
FREE_PARAMETERS = 24
FITTED_SERIES = 4
DISTRICTS = 1_000
JSON_DEPTH = 20
MODEL_CHARACTERS = 100_000
COMPARTMENTS = 200
FLOWS = 800
FORMULA_DEPTH = 150
"""Operations one upon another, as in a long sum, with the model's terms written out."""
SLIDER_FORMULA_CHARACTERS = 200
OPERATIONS = 8_000
"""A model's size as `model/size.py` counts it, which bounds the time and memory that compiling it takes."""
FORCES = 40
REROUTINGS = 25_000
"""The distinct forces of infection, and the work of inverting V. They bound what R_c takes."""
DRAWN_FLOWS = 120
SLOW_STEPS = 1_000_000
"""How often the slower solver may work out a small model's equations for one run. A large model gets fewer."""
PAGE_SECONDS = 15
TRACK_SECONDS = 3
TRACK_NUMBERS = 1_500_000
"""A slider's stops times the days, times the curves that move. Beyond either limit, a drag has no track."""
RUNS, PAGE_RUNS = 100_000, 10_000
"""By chance. A page has fewer, since the browser keeps a job's result."""
EVENTS_A_RUN = 20_000_000
EVENTS, JOB_EVENTS, PAGE_EVENTS = 20_000_000_000, 4_000_000_000, 100_000_000
"""Of all the runs by chance that are asked for at once: in a command, in a job, and while a page is drawn."""
UPLOADS, BYTES_ARRIVING = 24, 300 * 2**20
"""In one process of the server: the files that arrive or wait to be read, and the size of all requests together."""
SILENCE_SECONDS = 30
"""For which the rest of a request is awaited."""


def seconds_to_send(size: int | None) -> float:
    """Enough at 8 KiB a second. A body that does not give its size may be the largest."""
    return SILENCE_SECONDS + (size or DATA_FILE_BYTES) / 2**13
