"""How a test stands among its retests. Those not cancelled form one line, so that at most one result is released."""

from labtests.models import LabTest, State


class Lineage:
    """The ids of a test's relations."""

    def __init__(self, test: LabTest) -> None:
        alike = LabTest.objects.filter(sample=test.sample_id).order_by("id")
        rows = list(alike.values_list("id", "retest_of", "state"))
        self._repeats = {pk: repeats for pk, repeats, _ in rows}
        own_line = self._line(test.pk)
        others = {pk: self._line(pk) for pk, _, state in rows if state != State.CANCELLED and pk not in own_line}
        # What it repeats, however many retests ago.
        self.earlier = own_line[1:]
        # What repeats it, and is not cancelled.
        self.later = [pk for pk, line in others.items() if test.pk in line]
        # Retests of the same first test that were ordered while this one was cancelled.
        self.rivals = [pk for pk, line in others.items() if line[-1] == own_line[-1] and test.pk not in line]

    def _line(self, pk: int) -> list[int]:
        """From this test back to the first."""
        line = [pk]
        while repeats := self._repeats[line[-1]]:
            line.append(repeats)
        return line
