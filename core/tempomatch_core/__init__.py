"""The ground floor: errors, options, time and the model. It imports nothing else of ours."""
