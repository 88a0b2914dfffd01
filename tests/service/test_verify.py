import base64
import json

from alb_opt import check, read, solve
from alb_opt.formats.examples import example_path
from alb_opt.formats.reading import read_bytes
from alb_opt.service.schemas.answers import Verification
from tests.service.serving import BOWMAN, PINNED
from tests.support.proofs import forged_optimum


def test_a_jobs_result_is_verified_against_the_line_that_is_sent(service):
    line = BOWMAN | {"cycle_time": 18}
    result = service.ended(service.submit(line=line, cycle_time=20))["result"]

    def verified(**changes):
        return service.client.post("/v1/verify", json={"line": line, "result": result} | changes)

    answer = verified().json()
    assert answer.keys() == Verification.model_fields.keys() and Verification(**answer).ok
    assert answer["overrides"] == ["the cycle time is 20, where the file has 18"]
    assert verified(result=result | {"verdict": "Good."}).json()["outcome"] == "false"
    psi = check(read("example:bowman"), result, cycle_time=20).psi
    smooth = result | {"refinements": [{"goal": "smoothing", "value": psi, "lower_bound": 1, "status": "feasible"}]}
    assert [len(verified(result=smooth, strict=strict).json()["unchecked"]) for strict in (False, True)] == [1, 0]
    assert verified(line=BOWMAN).json()["verdict"] == "Refused."
    assert verified(line=None).json() == answer
    older = {"line": None, "result": result | {"line": None}}
    assert [verified(**bad).status_code for bad in (older, {"result": {}})] == [422, 422]


def test_a_result_needs_no_other_file_and_an_engines_word_is_told_from_a_falsehood(service):
    def outcome(document, **files):
        return service.client.post("/v1/verify", files={"result": ("r.json", json.dumps(document)), **files}).json()

    sheet = b"task,time\na,6\nb,6\nc,6\n"
    result = solve(read_bytes(sheet, "line.csv", keep_order=True), cycle_time=10).to_dict()
    assert outcome(result)["outcome"] == outcome(result, file=("line.csv", sheet))["outcome"] == "verified"
    assert outcome(result, file=("line.csv", sheet.replace(b"c,6", b"c,5")))["outcome"] == "false"
    forged = outcome(forged_optimum())
    assert (forged["ok"], forged["outcome"], forged["certified_bound"]) == (False, "unchecked", 86)


def test_a_product_and_its_result_may_come_as_files(service):
    pen = example_path("pen").read_bytes()
    result = service.ended(service.submit(kind="sequence", product=json.loads(pen)))["result"]
    files = {"file": ("pen.json", pen), "result": ("result.json", json.dumps(result))}
    answer = service.client.post("/v1/verify", files=files, data={"strict": "true"}).json()
    assert (answer["verdict"], answer["strict"]) == ("Verified in full.", True)


def test_a_jobs_proof_is_downloaded_and_replayed(service):
    id = service.submit(line=PINNED, cycle_time=9, proof=True, time_limit=100)
    result = service.ended(id)["result"]
    proof = service.client.get(f"/v1/jobs/{id}/proof").content
    assert result["proof"]["replayable"]

    def verified(text):
        return service.client.post("/v1/verify", json={"line": PINNED, "result": result, "strict": True, "proof": text})

    for text, name in ((None, "the result's own proof"), (base64.b64encode(proof).decode(), "the proof file")):
        answer = verified(text).json()
        assert answer["ok"] and any(entry.startswith(f"{name} holds") for entry in answer["checked"])
    assert verified("not base64").status_code == 422
    files = {"file": ("line.json", json.dumps(PINNED)), "result": ("result.json", json.dumps(result))}
    answers = [service.client.post("/v1/verify", files=files | {"proof": ("p", data)}) for data in (proof, proof[:-1])]
    assert [answer.json()["verdict"] for answer in answers] == ["Verified in full.", "Refused."]
    plain = service.submit(line=BOWMAN, cycle_time=20)
    service.ended(plain)
    assert service.client.get(f"/v1/jobs/{plain}/proof").status_code == 409
