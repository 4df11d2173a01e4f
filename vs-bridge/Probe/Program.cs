using Shiftfind.Core.Protocol;
using Shiftfind.Probe;

switch (args)
{
    case ["host", var assembly, var pipe]:
        await HostProcess.ServeAsync(assembly, pipe);
        return 0;
    case ["bench", var workspace]:
        await RoundTripBench.RunAsync(workspace);
        return 0;
    case ["inspect", .. var assemblies]:
        Console.WriteLine(Json.Write(assemblies.Select(AssemblyFacts.Read)));
        return 0;
    default:
        await Console.Error.WriteLineAsync("Usage: host ASSEMBLY PIPE | bench WORKSPACE | inspect ASSEMBLY...");
        return 2;
}
