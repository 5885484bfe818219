date(<instant>)
