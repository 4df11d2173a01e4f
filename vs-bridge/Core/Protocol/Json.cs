using Newtonsoft.Json;
using Newtonsoft.Json.Converters;
using Newtonsoft.Json.Linq;
using Newtonsoft.Json.Serialization;

namespace Shiftfind.Core.Protocol;

/// <summary>JSON as the engine spells it. It keeps clear of <see cref="JsonConvert"/>, whose defaults any extension can change.</summary>
public static class Json
{
    private static readonly JsonSerializer Serializer = JsonSerializer.Create(new JsonSerializerSettings
    {
        ContractResolver = new DefaultContractResolver { NamingStrategy = new CamelCaseNamingStrategy() },
        Converters = { new StringEnumConverter(new CamelCaseNamingStrategy()) },
        NullValueHandling = NullValueHandling.Ignore,

        // A query or a preview that looks like a date is still text.
        DateParseHandling = DateParseHandling.None,
    });

    public static string Write(object value)
    {
        using var text = new StringWriter();
        Serializer.Serialize(text, value);
        return text.ToString();
    }

    public static T Read<T>(string json)
    {
        using var reader = new JsonTextReader(new StringReader(json));
        return Serializer.Deserialize<T>(reader)!;
    }

    public static T Read<T>(JToken json) => json.ToObject<T>(Serializer)!;

    /// <summary>The properties of <paramref name="edited"/> that differ from <paramref name="original"/>, so that saving undoes nobody else's change.</summary>
    public static JObject Changes(object original, object edited)
    {
        var before = JObject.FromObject(original, Serializer);
        return new(JObject.FromObject(edited, Serializer).Properties().Where(after => !JToken.DeepEquals(after.Value, before[after.Name])));
    }

    public static JObject Join(JObject first, object second) => new(first.Properties().Concat(JObject.FromObject(second, Serializer).Properties()));
}
