"""What several machines share, by subject. No element imports a machine."""
