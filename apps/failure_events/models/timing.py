"""Only for the first migration, which names these. The second says where the choices are now."""

parameter_form_choices = time_form_choices = list
