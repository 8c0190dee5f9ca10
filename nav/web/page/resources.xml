<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/web">
    <file>index.html</file>
    <file>icon.svg</file>
    <file>live.css</file>
    <file>report-basics.js</file>
    <file>coverage.js</file>
    <file>drawing.js</file>
    <file>gestures.js</file>
    <file>main.js</file>
    <file>map.js</file>
    <file>messages.js</file>
    <file>mosaic.js</file>
    <file>panels.js</file>
    <file>survey.js</file>
    <file>sweep.js</file>
    <file>waterfall.js</file>
  </gresource>
</gresources>
