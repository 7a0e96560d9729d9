"""Only for the first migration, which names these. The second says where the choices are now."""

check_choices = dependence_choices = error_choices = stress_choices = list
