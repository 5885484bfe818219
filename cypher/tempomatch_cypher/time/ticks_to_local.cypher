localdatetime(<instant>)
