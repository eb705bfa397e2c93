"""Results for papers, slides and readers without the app."""
