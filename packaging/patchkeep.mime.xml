<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-midi-sysex">
    <comment>MIDI System Exclusive dump</comment>
    <generic-icon name="audio-x-generic"/>
    <glob pattern="*.syx"/>
    <glob pattern="*.sysex"/>
  </mime-type>
</mime-info>
