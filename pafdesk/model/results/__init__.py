"""What an analysis gives: measures, intervals, the sentence, notes, charts and tables."""
