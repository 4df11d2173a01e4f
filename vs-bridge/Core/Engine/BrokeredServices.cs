using Microsoft.ServiceHub.Framework;

namespace Shiftfind.Core.Engine;

/// <summary>The names and the wire format that both halves must agree on. The pkgdef repeats the names.</summary>
public static class BrokeredServices
{
    public const string EngineName = "Shiftfind.Engine";
    public const string ShellName = "Shiftfind.Shell";

    public static ServiceRpcDescriptor Engine { get; } = Describe(EngineName);

    public static ServiceRpcDescriptor Shell { get; } = Describe(ShellName);

    private static ServiceJsonRpcDescriptor Describe(string name) => new(
        new ServiceMoniker(name, new Version(1, 0)),
        ServiceJsonRpcDescriptor.Formatters.MessagePack,
        ServiceJsonRpcDescriptor.MessageDelimiters.BigEndianInt32LengthHeader);
}
