"""Reads what a FlatZinc solver printed, and judges it against a row of answers.tsv."""
import dataclasses
import re

OVERRUN = 1.0  # seconds past the limit

Row = dict[str, str]  # has the columns goal, answer and objective


@dataclasses.dataclass
class Result:
    status: str = "unknown"  # or sat, unsat, optimum
    objective: int | None = None
    seconds: float = 0
    statistics: dict[str, str] = dataclasses.field(default_factory=dict)
    fault: str = ""

    def closes(self, row: Row) -> bool:
        return self.status in ("unsat", "optimum") or (self.status == "sat" and row["goal"] == "satisfy")

    def as_known(self) -> Row:
        """The columns that answers.tsv would have if this were all that is known."""
        return {"answer": "open" if self.status == "unknown" else self.status,
                "objective": "-" if self.objective is None else str(self.objective)}


def objective_name(flatzinc: bytes) -> str:
    """Empty for a satisfaction problem. The end of the file is enough."""
    goal = re.search(rb"(?:minimize|maximize)\s+(\w+)\s*;\s*$", flatzinc[-200:])
    return goal[1].decode() if goal else ""


def read_output(text: str, objective: str) -> Result:
    result = Result(statistics=dict(re.findall(r"^%%%mzn-stat: (\w+)=(.*)$", text, re.M)))
    if "=====UNSATISFIABLE=====" in text:
        result.status = "unsat"
    elif "----------" in text:
        result.status = "optimum" if "==========" in text else "sat"
        printed = re.findall(rf"^{re.escape(objective)} = (-?\d+);", text, re.M) if objective else []
        if "objective" in result.statistics or printed:
            # Some solvers round the statistic to six digits.
            result.objective = int(printed[-1]) if printed else round(float(result.statistics["objective"]))
    return result


def gain(row: Row, objective: int, other: int) -> int:
    """Positive if the first objective is the better."""
    return other - objective if row["goal"] == "minimize" else objective - other


def contradiction(row: Row, result: Result) -> str:
    known = row["answer"]
    if result.status == "unknown" or known == "open":
        return ""
    if (result.status == "unsat") != (known == "unsat"):
        return f"WRONG: the answer is {known}"
    if result.objective is None or row["objective"] == "-":
        return ""
    lead = gain(row, result.objective, int(row["objective"]))
    if (lead > 0 and known == "optimum") or (lead < 0 and result.status == "optimum"):
        return f"WRONG: the known objective is {row['objective']}"
    return ""
