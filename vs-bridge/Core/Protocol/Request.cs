namespace Shiftfind.Core.Protocol;

/// <summary>A method of the engine, with its one object of parameters.</summary>
public abstract record Request(string Method, object Parameters);

/// <summary>A request that is answered by a <typeparamref name="TResult"/>.</summary>
public sealed record Request<TResult>(string Method, object Parameters) : Request(Method, Parameters);
