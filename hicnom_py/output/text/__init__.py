"""What each command prints: text for people, and JSON or CSV for programs."""
