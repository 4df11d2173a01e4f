using StreamJsonRpc;

namespace Shiftfind.Core.Engine;

/// <summary>A call failed, and the message is fit to show. The code and the message survive the way through the Host.</summary>
public sealed class EngineException : LocalRpcException
{
    /// <summary>The engine could not be started.</summary>
    public const int CannotStart = -31001;

    /// <summary>The engine, or the Host, ended or hung during the call.</summary>
    public const int Lost = -31002;

    public EngineException(int code, string message)
        : base(message) => ErrorCode = code;

    /// <summary>True when the engine itself is at fault, and not the request.</summary>
    public bool IsOutage => ErrorCode is CannotStart or Lost;

    internal static EngineException From(RemoteRpcException error) => error switch
    {
        RemoteInvocationException remote => new(remote.ErrorCode, remote.Message),
        RemoteMethodNotFoundException refused => new((int)refused.ErrorCode, refused.Message),
        _ => new(Lost, "The search engine stopped and is being restarted."),
    };
}
