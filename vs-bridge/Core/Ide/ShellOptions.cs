namespace Shiftfind.Core.Ide;

/// <summary>The options that Visual Studio stores. All others are the engine's, so that the command line shares them.</summary>
public sealed record ShellOptions
{
    public bool DoubleShift { get; init; } = true;

    public bool TakeOverGoToAll { get; init; } = true;

    /// <summary>In units of 1/96 inch, so that it suits any monitor.</summary>
    public int DialogWidth { get; init; } = 760;

    public int DialogHeight { get; init; } = 480;
}
