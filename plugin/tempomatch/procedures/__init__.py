"""The jobs of tempomatch. Every front end calls these, and adds only its own way in and out."""
