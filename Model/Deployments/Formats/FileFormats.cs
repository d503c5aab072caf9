namespace WsnActors.Model;

/// <summary>Tells a deployment file's format from its content, and has it cut into cells.</summary>
internal static class FileFormats
{
    public static (RawTable Table, bool EncodingIsGuessed) Read(DeploymentSource source, byte[] content)
    {
        ForeignFormats.RefuseBinary(source, content);
        if (Archive.IsArchive(content))
        {
            return (Archive.Read(source, content), false);
        }

        if (content is [0xD0, 0xCF, 0x11, 0xE0, ..])
        {
            return (Workbook.Read(source, content), false);
        }

        var (text, guessed) = TextFile.Decode(source.Path, content, source.Scenario.Get(source.Keys.Encoding));
        if (text.AsSpan().Count('\n') > Limits.Sensors + 1000)
        {
            throw source.Problem($"has more lines than the limit of {Limits.Sensors:N0} {source.Noun}s. Split the deployment.");
        }

        return (ReadText(source, text), guessed);
    }

    private static RawTable ReadText(DeploymentSource source, string text)
    {
        if (JsonFile.IsJson(text))
        {
            return JsonFile.Read(source, text);
        }

        if (source.IsAsFirstRelease)
        {
            return DelimitedText.Read(source, text);
        }

        if (XmlFile.IsXml(text))
        {
            return XmlFile.Read(source, text);
        }

        if ((Tsplib.TryRead(source, text) ?? Ns2Script.TryRead(source, text) ?? Ns3Files.TryRead(source, text)) is { } table)
        {
            return table;
        }

        ForeignFormats.RefuseText(source, text);
        return DelimitedText.Read(source, text);
    }
}
