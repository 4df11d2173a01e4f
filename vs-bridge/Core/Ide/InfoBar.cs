namespace Shiftfind.Core.Ide;

public sealed record InfoBarAction(string Text, Action Run);

/// <summary>A line across the main window, which blocks nothing.</summary>
public sealed record InfoBar(string Message, params InfoBarAction[] Actions);
