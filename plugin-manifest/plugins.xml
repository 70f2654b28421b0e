<?xml version="1.0" encoding="UTF-8"?>
<plugins>
  <pyqgis_plugin name="%name%" version="%version%">
    <description>%description%</description>
    <about>%about%</about>
    <version>%version%</version>
    <qgis_minimum_version>%qgisMinimumVersion%</qgis_minimum_version>
    <qgis_maximum_version>%qgisMaximumVersion%</qgis_maximum_version>
    <author_name>%author%</author_name>
    <file_name>ridgecast.%version%.zip</file_name>
    <download_url>%downloadUrl%</download_url>
    <tags>%tags%</tags>
    <experimental>%experimental%</experimental>
    <deprecated>%deprecated%</deprecated>
  </pyqgis_plugin>
</plugins>
