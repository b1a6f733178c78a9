#pragma once

#include "ui/actions/definitions.h"

namespace patchkeep::test {

// Small lists made for the tests. The first two are for Axe-Fx II firmware 9, and the last is for the Ultra.

inline const std::string sampleAxeml = R"(<?xml version="1.0" encoding="UTF-8"?>
<!-- A <comment> with markup -->
<CONFIG name="Mine" model="3" majorVersion="9" minorVersion="02">
  <EffectPool>
    <EffectPoolInstance id="106" name="Head 1" type="Amp"/>
    <EffectPoolInstance id="108" name="Box 1" type="Cab"/>
  </EffectPool>
  <EffectParameterLists>
    <EffectParameters name="Amp" typeParam="0">
      <EffectParameter id="0" name="A_TYPE"/>
      <EffectParameter id="1" name="A_DRIVE" maxVal="Flat out" sticky="false"/>
      <EffectParameter id="2" name="A_BASS"/>
    </EffectParameters>
    <EffectParameters name="Cab" typeParam="12">
      <EffectParameter id="1" name="C_MIC"/>
    </EffectParameters>
  </EffectParameterLists>
  <EffectLayouts>
    <EditorControls name="Amp"><EffectVariants><EffectVariant value="0">
      <Page name="Front"><Parameters><Row><EditorControl name="Grit &amp; &quot;go&quot;" parameterName="A_DRIVE" OffsetX=""/></Row></Parameters><Mixer/></Page>
      <Page name="Back"><EditorControl name="63" parameterName="A_BASS"/>--&gt;<Note id="1"/><EditorControl type="spacer"/></Page>
    </EffectVariant></EffectVariants></EditorControls>
    <EditorControls name="Cab"><EffectVariants>
      <EffectVariant value="0"><Page name="Mono"><EditorControl name="Only mic" parameterName="C_MIC"/></Page></EffectVariant>
      <EffectVariant value="2"><Page name="Stereo"><EditorControl name="Left mic" parameterName="C_MIC"/></Page></EffectVariant>
    </EffectVariants></EditorControls>
  </EffectLayouts>
  <CabPool numUserCabs="50"><Cab id="0" name="Shoebox"/></CabPool>
  <AmpPool><Amp id="14" name="Garage"/><Amp id="15" name="Garage"/><Amp id="400" name="Newcomer"/></AmpPool>
</CONFIG>
)";

inline const std::string sampleProfile = R"(<PROFILE model="3" majorVersion="9" minorVersion="0">
  <Effect effectType="Amp" effectID="106" variantParamID="0">
    <Variant effectVariantID="0">
      <Parameter paramID="1" paramType="LIN" minimum="0" maximum="100.0" precision="0" unit="%"/>
      <Parameter paramID="2" paramType="LOG" minimum="0" maximum="10" precision="0"/>
    </Variant>
    <Variant effectVariantID="14">
      <Parameter paramID="1" paramType="LIN" minimum="0" maximum="11.5" precision="2" unit=""/>
    </Variant>
  </Effect>
  <Effect effectType="Cab" effectID="108" variantParamID="-1">
    <Variant effectVariantID="0">
      <Parameter paramID="0" paramType="INT" minimum="0" maximum="1" item0="FACTORY 1" item1="Bin"/>
    </Variant>
  </Effect>
</PROFILE>
)";

inline const std::string sampleFlatProfile = R"(<Ranges model="1" majorVersion="10" minorVersion="1">
  <Parameter effectType="Amp" paramID="1" paramType="LOG" minimum="1" maximum="100" precision="1" unit="Hz"/>
  <Parameter effectType="Amp" paramID="14" paramType="INT" minimum="0" maximum="1" numVals="2" item0="Early" item1="Late"/>
  <Parameter effectType="Delay" paramID="1" paramType="16B" minimum="0" maximum="2" precision="3" unit="sec"/>
  <Parameter effectType="Pitch" paramID="10" paramType="INT" minimum="-24" maximum="24" unit="st"/>
  <Parameter effectType="Kazoo" paramID="0" paramType="LIN" minimum="0" maximum="1"/>
</Ranges>
)";

inline FoundFile listFile(std::string_view text) {
    return {.name = "list", .relativePath = "list", .wasNamed = true, .bytes = toBytes(asBytes(text))};
}

inline std::string convertedList(std::string_view text, ListOutput output) {
    ReadReport report;
    return std::string(asText(convertDefinitions(listFile(text), output, report).value()));
}

inline IncomingDefinitions definitionsIn(std::string_view text, const std::optional<std::string>& firmware = {}) {
    ReadReport report;
    return readDefinitions(listFile(text), report, firmware).value();
}

}  // namespace patchkeep::test
