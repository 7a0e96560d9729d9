"""A method that the team has entered, in the version that the study keeps."""
