"""Model + survey + inference, giving a frozen result."""
