using System.Text.Json;

namespace ModCsa.Formats.Writers;

/// <summary>A proof's keys, the same for a run, a scored partition and a verified certificate.</summary>
internal static class ProofJson
{
    /// <summary>Without a proof it writes nothing.</summary>
    public static void Write(Utf8JsonWriter json, Proof? proof, ArrayWriter? arrays)
    {
        if (proof is null)
        {
            return;
        }

        ResultJson.WriteOptional(json, "upperBound", proof.UpperBound);
        ResultJson.WriteOptional(json, "gap", proof.Gap);
        json.WriteBoolean("optimal", proof.IsOptimal);
        arrays?.Invoke("certificate", proof.Certificate.ToArray());
        json.WriteStartObject("proof");
        json.WriteNumber("branches", proof.Branches);
        json.WriteNumber("stars", proof.Stars);
        json.WriteNumber("seconds", Math.Round(proof.Elapsed.TotalSeconds, 6));
        json.WriteBoolean("ignoresConstraints", proof.IgnoresConstraints);
        json.WriteBoolean("breaksConstraints", proof.BreaksConstraints);
        json.WriteNumber("tolerance", proof.Tolerance);
        json.WriteBoolean("improvedPartition", proof.IsImproved);
        ResultJson.WriteOptional(json, "betterScore", proof.BetterScore);
        json.WriteString("stopReason", proof.Stop is { } stop ? JsonNamingPolicy.CamelCase.ConvertName(stop.ToString()) : null);
        json.WriteEndObject();
    }
}
