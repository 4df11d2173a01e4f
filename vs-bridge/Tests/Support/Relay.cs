using System.Collections.Concurrent;
using Shiftfind.Core.Engine;

namespace Shiftfind.Tests.Support;

/// <summary>Sits before the real engine, to note its calls and to hold back chosen replies.</summary>
public sealed class Relay(EngineSupervisor engine) : IEngineService, IDisposable
{
    private readonly ConcurrentDictionary<string, Task> holds = [];

    public event EventHandler<string>? Notified
    {
        add => engine.Notified += (sender, text) => value?.Invoke(sender, Rewrite("notification", text));
        remove => throw new NotSupportedException();
    }

    public event EventHandler<string>? Stopped { add => engine.Stopped += value; remove => engine.Stopped -= value; }

    /// <summary>Each call that the engine has answered: its method, a space, and its parameters.</summary>
    public ConcurrentQueue<string> Calls { get; } = [];

    /// <summary>Changes replies and notifications on their way back.</summary>
    public Func<string, string, string> Rewrite { get; set; } = (_, reply) => reply;

    /// <summary>Holds the reply to every call that contains the text, until the result is called.</summary>
    public Action Hold(string text)
    {
        var release = new TaskCompletionSource();
        holds[text] = release.Task;
        return release.SetResult;
    }

    public Task PingAsync(CancellationToken cancellationToken) => engine.PingAsync(cancellationToken);

    public Task<int> StartAsync(CancellationToken cancellationToken) => engine.StartAsync(cancellationToken);

    public async Task<string> CallAsync(int run, string method, string parameters, CancellationToken cancellationToken)
    {
        // Cancellation comes too late, as it does for a reply that is already on its way.
        var call = $"{method} {parameters}";
        var reply = await engine.CallAsync(run, method, parameters, CancellationToken.None);
        Calls.Enqueue(call);
        await Task.WhenAll(holds.Where(hold => call.Contains(hold.Key, StringComparison.Ordinal)).Select(hold => hold.Value));
        return Rewrite(call, reply);
    }

    public void Dispose() => engine.Dispose();
}
