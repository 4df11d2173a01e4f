namespace Shiftfind.Core.Input;

/// <summary>Decides which of Visual Studio's commands open Shiftfind instead. It is asked about every command, so it must be cheap.</summary>
public sealed class GoToAllTakeover(Func<bool> isEnabled, Func<bool> isCtrlHeld)
{
    /// <summary>VSStd12CmdID.NavigateTo, which Ctrl+T and Ctrl+, run.</summary>
    public static readonly (Guid Group, uint Id) GoToAll = (new Guid("2a8866dc-7bde-4dc8-a360-a60679534384"), 256);

    private readonly HashSet<(Guid, uint)> commands = [GoToAll];

    /// <summary>Adds the number that this version of Visual Studio gives the command.</summary>
    public void Add(Guid group, uint id) => commands.Add((group, id));

    /// <summary>Without Ctrl the command came from the menu, which still opens the built-in search.</summary>
    public bool Claims(Guid group, uint id) => commands.Contains((group, id)) && isEnabled() && isCtrlHeld();
}
