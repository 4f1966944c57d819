"""The tutorial's own case and commands."""

import json
import re

from walls import ROOT, command


def test_the_tutorial_runs_as_written(tmp_path):
    page = (ROOT / "docs/tutorial.md").read_text(encoding="utf-8")
    (tmp_path / "m3.yaml").write_text(re.search(r"```yaml\n(.*?)```", page, re.DOTALL)[1], encoding="utf-8")
    for line in "".join(re.findall(r"```sh\n(.*?)```", page, re.DOTALL)).splitlines():
        done = command(tmp_path, *line.split()[1:])
        assert done.returncode == 0 and "Warning" not in done.stderr, line
    assert all((tmp_path / name).exists() for name in re.findall(r"`((?:m3|shaken)-[^`]+)`", page))
    assert json.loads((tmp_path / "m3-results/summary.json").read_text())["seismic"]["state"]["reached"]
