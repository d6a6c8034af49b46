"""Results as pictures, Markdown and the text that nbval compares."""
