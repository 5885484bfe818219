"""Files, frames and trajectories into tidy frames, and tidy frames into Neo4j."""
