using System.Text.Json;

namespace Dynaloom.Embedded;

/// <summary>One request being answered. An action writes the members of the reply object to <see cref="Output"/>.</summary>
internal sealed record Call(Input Input, Utf8JsonWriter Output, CapacityMeter Meter, DateTimeOffset Now);
