"""All that an expert meets: the questionnaire on the phone, and its paper form."""
