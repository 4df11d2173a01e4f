namespace Shiftfind.Core.Engine;

/// <summary>What the Shell offers to the Host, whose menu command cannot show the dialog itself.</summary>
public interface IShellService
{
    Task ShowSearchAsync(CancellationToken cancellationToken);
}
