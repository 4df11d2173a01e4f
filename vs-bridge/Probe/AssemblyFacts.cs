using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;

namespace Shiftfind.Probe;

/// <summary>Reads an assembly's references, types and attributes without loading it, which would need Visual Studio's own.</summary>
internal sealed class AssemblyFacts(MetadataReader reader) : ICustomAttributeTypeProvider<string>
{
    public static object Read(string path)
    {
        using var file = new PEReader(File.OpenRead(path));
        return new AssemblyFacts(file.GetMetadataReader()).Describe();
    }

    public string GetPrimitiveType(PrimitiveTypeCode typeCode) => typeCode.ToString();

    public string GetSystemType() => "System.Type";

    public string GetSZArrayType(string elementType) => elementType + "[]";

    public string GetTypeFromDefinition(MetadataReader reader, TypeDefinitionHandle handle, byte rawTypeKind) => NameOf(handle);

    public string GetTypeFromReference(MetadataReader reader, TypeReferenceHandle handle, byte rawTypeKind) => NameOf(handle);

    public string GetTypeFromSerializedName(string name) => name;

    public PrimitiveTypeCode GetUnderlyingEnumType(string type) => PrimitiveTypeCode.Int32;

    public bool IsSystemType(string type) => type == GetSystemType();

    private object Describe() => new
    {
        Name = reader.GetString(reader.GetAssemblyDefinition().Name),
        Version = reader.GetAssemblyDefinition().Version.ToString(),
        References = reader.AssemblyReferences.Select(reader.GetAssemblyReference).ToDictionary(other => reader.GetString(other.Name), other => other.Version.ToString()),
        Types = reader.TypeDefinitions.Where(handle => NameOf(handle).StartsWith("Shiftfind.", StringComparison.Ordinal)).ToDictionary(handle => NameOf(handle), DescribeType),
    };

    private object DescribeType(TypeDefinitionHandle handle)
    {
        var type = reader.GetTypeDefinition(handle);
        var constants = type.GetFields().Select(reader.GetFieldDefinition).Where(field => !field.GetDefaultValue().IsNil);
        return new
        {
            Base = NameOf(type.BaseType),
            Attributes = type.GetCustomAttributes().Select(reader.GetCustomAttribute).Select(DescribeAttribute).OfType<object>().ToList(),
            Constants = constants.ToDictionary(field => reader.GetString(field.Name), field => ValueOf(reader.GetConstant(field.GetDefaultValue()))),
        };
    }

    private object? DescribeAttribute(CustomAttribute attribute)
    {
        // The compiler's own attributes are defined in the assembly itself.
        if (attribute.Constructor.Kind != HandleKind.MemberReference)
            return null;
        var value = attribute.DecodeValue(this);
        return new
        {
            Name = NameOf(reader.GetMemberReference((MemberReferenceHandle)attribute.Constructor).Parent).Split('.')[^1],
            Args = value.FixedArguments.Select(argument => argument.Value),
            Named = value.NamedArguments.ToDictionary(argument => argument.Name!, argument => argument.Value),
        };
    }

    private object? ValueOf(Constant constant) => reader.GetBlobReader(constant.Value).ReadConstant(constant.TypeCode);

    private string NameOf(EntityHandle handle) => handle.Kind switch
    {
        _ when handle.IsNil => "",
        HandleKind.TypeDefinition when reader.GetTypeDefinition((TypeDefinitionHandle)handle) is var type => $"{reader.GetString(type.Namespace)}.{reader.GetString(type.Name)}",
        HandleKind.TypeReference when reader.GetTypeReference((TypeReferenceHandle)handle) is var type => $"{reader.GetString(type.Namespace)}.{reader.GetString(type.Name)}",
        _ => "",
    };
}
