"""Whether a result has kept its warnings. Without them it would look surer than it is."""

from dataclasses import replace

from alb_opt.checking.claims import Document, quoted
from alb_opt.checking.questions import stored_question
from alb_opt.checking.verification import Verification
from alb_opt.core.doubts import doubts_about_the_takt, unused_input
from alb_opt.core.line import Line
from alb_opt.core.notes import warnings_among
from alb_opt.core.timing import timing


def with_warnings(verification: Verification, line: Line, document: Document) -> Verification:
    """The verification of the document's claims, with the warnings that it should give, or refused for lack of one."""
    if verification.problems:
        return verification
    question = stored_question(line, document["question"])
    doubts = unused_input(line, question)
    if document.get("type") != "sweep" and (document.get("stations") or "bounds" not in document):
        doubts += doubts_about_the_takt(line, question, timing(line, question).total_work)
    due, listed, notes = warnings_among(doubts), document.get("warnings", []), document.get("notes", [])
    if not all(
        isinstance(texts, list | tuple) and all(type(text) is str for text in texts) for texts in (listed, notes)
    ):
        problems = ["the document is malformed: its warnings and notes must be lists of texts"]
    else:
        # Another release may word a warning otherwise, so they are counted. Release 1.0.0 gave none.
        is_short = len(set(listed)) < len(due) and not document.keys().isdisjoint(("warnings", "task_count", "line"))
        missing = [text for text in (*warnings_among(notes), *(due if is_short else ())) if text not in listed]
        problems = [f"it leaves out the warning {quoted(text)}" for text in dict.fromkeys(missing)]
    if problems:
        return Verification(tuple(problems), question=verification.question, overrides=verification.overrides)
    return replace(verification, warnings=tuple(dict.fromkeys((*listed, *due))))
