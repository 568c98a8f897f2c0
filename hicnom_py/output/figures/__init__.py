"""What every picture shares: the canvas, fonts and labels."""
