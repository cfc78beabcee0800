from django.apps import AppConfig


class LabtestsConfig(AppConfig):
    name = "labtests"

    def ready(self) -> None:
        from labtests.services.review import ResultsOnSamples
        from projects import identity

        identity.resting_on_samples.append(ResultsOnSamples())
