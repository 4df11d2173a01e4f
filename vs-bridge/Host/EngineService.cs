using Microsoft.ServiceHub.Framework;
using Microsoft.VisualStudio.Extensibility;
using Shiftfind.Core;
using Shiftfind.Core.Engine;

namespace Shiftfind.Host;

/// <summary>The engine as a brokered service. Each connection has its own, which ends with it.</summary>
[VisualStudioContribution]
internal sealed class EngineService() : EngineSupervisor(EngineCommand.Bundled(ExtensionFolder), HostLog, new Patience()), IBrokeredService
{
    public static Log HostLog { get; } = Log.ForUser("host");

    public static BrokeredServiceConfiguration BrokeredServiceConfiguration => new(BrokeredServices.EngineName, new Version(1, 0), typeof(EngineService))
    {
        ServiceAudience = BrokeredServiceAudience.Local | BrokeredServiceAudience.Public,
    };

    public static ServiceRpcDescriptor ServiceDescriptor => BrokeredServices.Engine;

    private static string ExtensionFolder => Path.Combine(Path.GetDirectoryName(typeof(EngineService).Assembly.Location)!, "..");
}
