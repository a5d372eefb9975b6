from tools.walkthrough import absent, steps


def test_the_walkthrough_check_sees_output_that_the_page_gets_wrong():
    [(command, shown)] = steps(
        "```console\n$ serofit check \\\n  'a b'\nRead ... rows.\nDone.\n```"
    )
    assert command == ["serofit", "check", "a b"]
    assert absent(shown, "Read 12  rows.\n") == ["Done."]
