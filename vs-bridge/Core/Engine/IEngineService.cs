namespace Shiftfind.Core.Engine;

/// <summary>
/// A supervised engine. The Host offers it as a brokered service; without a Host, the Shell makes one itself.
/// Messages cross as JSON text, so a new engine method never changes this contract.
/// </summary>
public interface IEngineService
{
    /// <summary>The engine sent a notification: a JSON object with <c>method</c> and <c>params</c>.</summary>
    event EventHandler<string>? Notified;

    /// <summary>The engine ended unasked, for the reason given. A new one is on its way.</summary>
    event EventHandler<string>? Stopped;

    /// <summary>Answers at once, whatever the engine is doing.</summary>
    Task PingAsync(CancellationToken cancellationToken);

    /// <summary>Waits for a running engine and gives the number of its run.</summary>
    Task<int> StartAsync(CancellationToken cancellationToken);

    /// <summary>Fails once <paramref name="run"/> is over, so no call reaches an engine whose workspace is yet to be reopened.</summary>
    Task<string> CallAsync(int run, string method, string parameters, CancellationToken cancellationToken);
}
