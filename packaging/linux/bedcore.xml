<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-bedcore-season">
    <comment>bedcore season</comment>
    <sub-class-of type="application/vnd.sqlite3"/>
    <icon name="bedcore"/>
    <glob pattern="*.bedcore"/>
  </mime-type>
</mime-info>
