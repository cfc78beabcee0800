import gc
import os

from django.core.wsgi import get_wsgi_application
from django.urls import reverse

from core import in_use, places
from core.guards import charsets
from core.health import doubts

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
application = charsets.guarded(get_wsgi_application())
in_use.mark()
places.watch()
doubts.warn()

# Import every view now, so that the first request does not wait for it. What is loaded stays for good, and the garbage
# collector would otherwise stop some request to search it all again.
reverse("home")
gc.freeze()
gc.set_threshold(10_000)  # few requests hold so many objects at once, so few are stopped at all
