from itertools import chain
from typing import Any

from django.core.management import BaseCommand, CommandError

from core.backup.checking import stored_file_faults
from labtests.models import Approval
from labtests.queries import approvals


class Command(BaseCommand):
    help = "Check every seal, every approved test against its approval, and every stored file against its hash."

    def handle(self, *args: Any, **options: Any) -> None:
        count = 0
        for fault in chain(approvals.faults(), map(str, stored_file_faults())):
            self.stderr.write(fault)
            count += 1
        if count:
            raise CommandError(f"{count:,} thing{' is' if count == 1 else 's are'} not as stored or sealed.")
        self.stdout.write(f"All is as it was sealed and stored. Approvals checked: {Approval.objects.count():,}.")
