import sys

from hypothesis import HealthCheck, settings

sys.set_int_max_str_digits(0)

_common = {"deadline": None, "database": None, "suppress_health_check": list(HealthCheck)}
settings.register_profile("quick", max_examples=40, derandomize=True, **_common)
settings.register_profile("long", max_examples=1500, **_common)  # pytest --hypothesis-profile long
settings.load_profile("quick")
