from alb_opt.core.line import Line


def alb_text(line: Line) -> str:
    number = {task: k for k, task in enumerate(line.workable_order, 1)}
    rows = ["<number of tasks>", str(len(number)), "<task times>"]
    rows += [f"{number[task]} {line.by_id[task].time}" for task in number] + ["<precedence relations>"]
    return "\n".join(rows + [f"{number[p]},{number[t.id]}" for t in line.tasks for p in t.predecessors] + ["<end>"])
