import gc
import os

from django.core.wsgi import get_wsgi_application
from django.urls import reverse

from core import heap

heap.keep_small()
os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
_django = get_wsgi_application()

from core.handover import with_helpers  # noqa: E402  (models cannot be imported before Django is set up)

application = with_helpers(_django)

# Import every view now, so that the first request does not wait for it. What is loaded stays for good, and the garbage
# collector would otherwise stop some request to search it all again.
reverse("home")
gc.freeze()
gc.set_threshold(10_000)  # few requests hold so many objects at once, so few are stopped at all
