"""`certify example`."""

from typing import Annotated

import typer

from certify.cli.common import Exit, JsonFlag, notice, print_json
from certify.model.errors import InputError

EXAMPLES = {
    "estate": """\
agent,house,car,piano,boat,paintings,watch,books,ring,furniture,savings bond
eldest,310,45,80,20,120,15,30,60,120,200
middle,280,90,10,110,60,40,20,90,100,200
youngest,250,70,130,30,100,60,70,20,70,200
""",
    "house": """\
heir,House,Cash,Car,Piano,Ring
eldest,420000,60000,12000,9000,6000
middle,400000,60000,15000,2000,3500
youngest,410000,60000,9000,6000,2000
""",
    "reviewers": """\
reviewer,paper 1,paper 2,paper 3,paper 4,paper 5,paper 6
r1,2,2,conflict,1,0,1
r2,conflict,1,2,2,1,0
r3,1,0,2,conflict,2,2
r4,2,1,1,2,conflict,1
""",
    "will": """\
heir,Entitlement,flat,car,piano,boat,paintings,watch,books,ring,furniture,savings bond
widow,50%,300,45,80,20,120,15,30,70,120,200
son,25%,260,90,10,130,60,60,20,70,100,200
daughter,25%,250,70,140,30,110,40,70,20,70,200
""",
    "ward": """\
nurse,FTE,Mon,Tue,Wed,Thu,Fri,Sat,Sun
Ana,1,4,4,5,5,7,9,8
Bob,1,5,4,4,6,8,7,7
Cy,1,6,5,4,4,6,8,9
Dee,1,4,6,6,5,9,8,6
Eli,0.6,5,5,4,x,7,9,7
Fay,0.5,4,5,6,4,8,x,8
""",
    "conference": """\
reviewer,Senior,paper 1,paper 2,paper 3,paper 4,paper 5,paper 6
r1,yes,3,3,conflict,1,1,2
r2,yes,conflict,2,3,2,1,1
r3,no,1,1,2,conflict,3,3
r4,no,3,1,1,3,conflict,2
r5,no,2,2,1,3,3,1
""",
    "faculty": """\
student,Logic,Algebra,Sets,Poetry,Drawing,Music,Max credits
Ada,30,25,20,10,10,5,25
Bo,25,20,25,5,15,10,20
Cy,10,5,10,30,25,20,20
Dev,20,10,15,25,10,20,15
Department,Maths,Maths,Maths,Arts,Arts,Arts,
Credits,10,5,5,7.5,5,5,
Seats,2,2,2,2,2,3,
""",
}
OPTIONS = {
    "house": "--divisible Cash",
    "reviewers": "--copies 2-2 --load 3",
    "ward": "--chores --copies 2",
    "conference": "--copies 2-2 --load 3 --quota Senior=1+",
    "faculty": "--quota Department=2",
}
"""What an example needs beside its table."""


def command(
    name: Annotated[str, typer.Argument(metavar="NAME", help=f"One of: {', '.join(EXAMPLES)}.")] = "estate",
    as_json: JsonFlag = False,
) -> Exit:
    """Print a table of values as CSV, to try or to fill in with your own.

    Example: certify example > estate.csv
    """
    if name not in EXAMPLES:
        raise InputError(f"there is no example {name[:40]!r}; there are {', '.join(EXAMPLES)}")
    if as_json:
        print_json({"csv": EXAMPLES[name]})
    else:
        print(EXAMPLES[name], end="")
        notice(f"To try it: certify allocate {name}.csv {OPTIONS.get(name, '')}".rstrip())
    return Exit.PROVED
