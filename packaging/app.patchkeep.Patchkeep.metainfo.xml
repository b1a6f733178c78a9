<?xml version="1.0" encoding="UTF-8"?>
<component type="desktop-application">
  <id>app.patchkeep.Patchkeep</id>
  <name>Patchkeep</name>
  <summary>Patch librarian for guitar processors</summary>
  <metadata_license>CC0-1.0</metadata_license>
  <description>
    <p>
      Patchkeep is a librarian for guitar processors whose own editors are no longer maintained. It keeps every patch in
      one catalog, with its history.
    </p>
    <ul>
      <li>Back up a unit over MIDI, and store patches on it</li>
      <li>Import folders and archives of downloads, and search them by name, tag, amp model or value</li>
      <li>Build banks, see what changed, and go back</li>
      <li>Share a patch as SysEx, JSON or XML</li>
    </ul>
  </description>
  <launchable type="desktop-id">patchkeep.desktop</launchable>
  <provides>
    <binary>patchkeep</binary>
    <binary>patchkeep-gui</binary>
    <mediatype>application/x-midi-sysex</mediatype>
  </provides>
  <content_rating type="oars-1.1"/>
</component>
